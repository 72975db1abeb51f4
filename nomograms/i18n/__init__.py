"""Translations: loading .po catalogues, and bringing them up to date."""
