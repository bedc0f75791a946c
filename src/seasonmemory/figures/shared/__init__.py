"""What the analyses' figures and the models' own figures share."""
