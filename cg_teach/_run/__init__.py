"""What a run needs besides the algorithm: checked input, and a reason to stop."""
