"""What a hazard tree is made of, and the rules that a model keeps."""
