"""What was assumed, left unread or found amiss in the inputs, each with its size."""
