"""Many documents, in processes that can be killed, into a folder that can be resumed."""
