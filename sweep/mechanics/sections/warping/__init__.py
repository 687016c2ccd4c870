"""The modes in which stacks and outlines warp and slip, for the layered beam model."""
