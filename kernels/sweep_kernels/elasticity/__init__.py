"""Finite elements for Saint-Venant's flexure problem. Points and vectors are across + i up."""
