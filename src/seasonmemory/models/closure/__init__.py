"""An SEIR epidemic with closures at a threshold."""
