"""Takes words, tables, plots and sketches; gives blocks, flowed over pages of a sheet."""
