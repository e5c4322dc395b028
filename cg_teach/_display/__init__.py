"""Results as Markdown or plain text. A result loads its own part when it is first shown."""
