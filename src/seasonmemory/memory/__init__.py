"""The social-memory model: fits, trajectories and dynamics."""
