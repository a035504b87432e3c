"""Speed against the alternatives. docs/performance.md gives the method and the current figures."""
