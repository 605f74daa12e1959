package world

import (
	"fmt"

	"go.yaml.in/yaml/v4"
)

const (
	// maxAliased bounds what aliases may add to a file: the text of each value, and valueSize for each.
	maxAliased = 128 << 20
	valueSize  = 16
)

// checkAliases rejects a tree that would be too large once its aliases are expanded. It expands
// nothing, and visits each node once.
func checkAliases(root *yaml.Node) error {
	m := measurer{anchors: map[*yaml.Node]int{}}
	_, err := m.measure(root)
	return err
}

type measurer struct {
	anchors map[*yaml.Node]int // The expanded size of each anchored node that has been left.
	aliased int
}

func (m *measurer) measure(n *yaml.Node) (int, error) {
	if n.Kind == yaml.AliasNode {
		return m.measureAlias(n)
	}
	size := valueSize + len(n.Value)
	for _, child := range n.Content {
		childSize, err := m.measure(child)
		if err != nil {
			return 0, err
		}
		size += childSize
	}
	if n.Anchor != "" {
		m.anchors[n] = size
	}
	return size, nil
}

func (m *measurer) measureAlias(n *yaml.Node) (int, error) {
	size, measured := m.anchors[n.Alias]
	if !measured { // An anchor comes before its aliases, so this one is inside it.
		return 0, fmt.Errorf("line %d: the alias *%s is inside the value that it stands for", n.Line, n.Value)
	}
	m.aliased += size
	if m.aliased > maxAliased {
		const advice = "share less through *%s, for example by giving permissions to a group"
		return 0, fmt.Errorf("line %d: aliases make the file too large, by more than %d MiB; "+advice,
			n.Line, maxAliased>>20, n.Value)
	}
	return size, nil
}
