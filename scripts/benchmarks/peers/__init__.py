"""What runs the peers."""
