"""The HTML report and the paper's numbered figures and tables."""
