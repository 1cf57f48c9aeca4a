"""The reinforcement of precast members, bar by bar: what a drawing shows and its schedules count."""
