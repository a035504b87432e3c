"""An address that users' git settings hold. Nothing else belongs here."""
