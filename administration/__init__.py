"""What administrators see and do across all projects."""
