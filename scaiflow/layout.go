package scaiflow

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// The size of a node's cell on the canvas.
const (
	columnWidth = 240
	rowHeight   = 160
)

type cell struct{ column, row int }

func isPlaced(node Node) bool { return node.Position.X != 0 || node.Position.Y != 0 }

// layOut gives a position to each node that has none. A node goes to the right of all that
// lead to it, in the row of the highest of them or else the first free row below.
func layOut(nodes []Node, edges []Edge) {
	sources := map[string][]string{}
	targets := map[string][]string{}
	for _, edge := range edges {
		sources[edge.Target.Node] = append(sources[edge.Target.Node], edge.Source.Node)
		targets[edge.Source.Node] = append(targets[edge.Source.Node], edge.Target.Node)
	}
	columns := columnsOf(nodes, sources)

	rows := map[string]int{}
	taken := map[cell]bool{}
	byColumn := map[int][]*Node{}
	for i, node := range nodes {
		if isPlaced(node) {
			rows[node.ID] = max(0, int(node.Position.Y/rowHeight))
			takeCellsUnder(node.Position, taken)
		} else {
			byColumn[columns[node.ID]] = append(byColumn[columns[node.ID]], &nodes[i])
		}
	}

	for _, column := range slices.Sorted(maps.Keys(byColumn)) {
		// Branches keep their order from top to bottom, so that their edges do not cross.
		preferredRow := func(node *Node) int { return highestRow(sources[node.ID], rows) }
		slices.SortStableFunc(byColumn[column], func(a, b *Node) int { return cmp.Compare(preferredRow(a), preferredRow(b)) })
		for _, node := range byColumn[column] {
			row := preferredRow(node)
			for taken[cell{column, row}] {
				row++
			}
			rows[node.ID] = row
			node.Position.X = float64(column * columnWidth)
			node.Position.Y = float64(row * rowHeight)
			taken[cell{column, row}] = true
			// An edge that skips columns keeps its row clear, so that no node hides it.
			for _, target := range targets[node.ID] {
				for skipped := column + 1; skipped < columns[target]; skipped++ {
					taken[cell{skipped, row}] = true
				}
			}
		}
	}
}

// columnsOf returns the length of the longest path to each node. It ignores an edge that closes a cycle.
func columnsOf(nodes []Node, sources map[string][]string) map[string]int {
	columns := map[string]int{}
	var visit func(id string) int
	visit = func(id string) int {
		if column, seen := columns[id]; seen {
			return column
		}
		columns[id] = -1
		column := 0
		for _, source := range sources[id] {
			column = max(column, visit(source)+1)
		}
		columns[id] = column
		return column
	}
	for _, node := range nodes {
		visit(node.ID)
	}
	return columns
}

// highestRow returns the smallest row among the nodes that have one, or 0.
func highestRow(ids []string, rows map[string]int) int {
	var found []int
	for _, id := range ids {
		if row, ok := rows[id]; ok {
			found = append(found, row)
		}
	}
	if len(found) == 0 {
		return 0
	}
	return slices.Min(found)
}

// takeCellsUnder marks the cells, up to four, that a node at a position overlaps.
func takeCellsUnder(position Position, taken map[cell]bool) {
	x, y := position.X/columnWidth, position.Y/rowHeight
	for _, column := range []float64{math.Floor(x), math.Ceil(x)} {
		for _, row := range []float64{math.Floor(y), math.Ceil(y)} {
			taken[cell{int(column), int(row)}] = true
		}
	}
}
