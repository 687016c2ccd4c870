"""The Timoshenko beam, whose sections stay plane, by the force method."""
