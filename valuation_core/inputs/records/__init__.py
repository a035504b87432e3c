"""Results that were settled elsewhere: issued in earlier years, or published."""
