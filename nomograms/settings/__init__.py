"""Takes options as typed or stored; gives them checked once, as typed values."""
