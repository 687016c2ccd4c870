"""The layered beam: its section keeps its shape and has one deflection, but warps and slips."""
