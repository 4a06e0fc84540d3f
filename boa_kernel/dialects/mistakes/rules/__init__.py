"""The rules that dialects share. Each public function gives the warnings of one kind."""
