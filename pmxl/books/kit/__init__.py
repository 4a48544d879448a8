"""The kit that every template is built from, so that all of them look and behave alike."""
