"""An individual-based city, with facility closures and train stoppages."""
