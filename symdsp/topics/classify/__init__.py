"""The properties of a system that is given by any rule."""
