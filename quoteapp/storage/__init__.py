"""Everything that is saved: the database, its backups, drafts, the passphrase and the settings."""
