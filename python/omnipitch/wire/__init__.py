"""The protocol's bytes. Nothing in here is a public interface."""
