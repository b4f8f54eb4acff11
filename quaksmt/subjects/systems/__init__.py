"""Systems and their quantities, and whatever else stands in a question with them. Start with `questions`."""
