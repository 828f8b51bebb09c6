"""The bundled mortality tables."""
