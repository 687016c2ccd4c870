"""The section axis: shapes, shear models, properties and stresses."""
