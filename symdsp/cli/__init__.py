"""The symdsp command."""
