"""Programs that speak the protocol. Each is a template as well."""
