"""The kinds of step by which a chart is read, such as laying a ruler or turning a wheel."""
