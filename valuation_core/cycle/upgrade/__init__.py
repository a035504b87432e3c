"""`prepaid upgrade`. `planning` works out every change, and `applying` makes them."""
