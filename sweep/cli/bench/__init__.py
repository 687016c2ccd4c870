"""`sweep bench`: how fast this machine sweeps, and how that grows with its cores."""
