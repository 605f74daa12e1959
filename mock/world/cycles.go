package world

type membership struct{ group, member string }

// cycles returns, in one walk, the memberships by which groups come to be inside themselves.
func cycles(groups []Group) map[membership]bool {
	members := make(map[string][]string, len(groups))
	for _, g := range groups {
		members[g.ID] = g.Members
	}
	found := map[membership]bool{}
	visited := map[string]bool{}
	leadsTo := map[string]string{} // For each group on the way, the member that the walk went into.
	var walk func(group string)
	walk = func(group string) {
		if next, onTheWay := leadsTo[group]; onTheWay {
			found[membership{group, next}] = true
			return
		}
		if len(members[group]) == 0 || visited[group] {
			return
		}
		visited[group] = true
		for _, member := range members[group] {
			leadsTo[group] = member
			walk(member)
		}
		delete(leadsTo, group)
	}
	for _, g := range groups {
		walk(g.ID)
	}
	return found
}
