"""The versions of the database schema, for Alembic."""
