"""Charts of the cases as they are, over any dimensions: of a dataset, or of any study."""
