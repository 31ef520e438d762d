"""Read what people type, and print as textbooks do."""
