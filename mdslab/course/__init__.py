"""What the commands run. No name in here is public."""
