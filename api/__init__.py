"""What all REST routes share: typed views, one shape for errors, rate limits and the OpenAPI schema."""
