"""What each user is told: mentions, replies, requests and decisions."""
