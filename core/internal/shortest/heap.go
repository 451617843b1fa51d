package shortest

// Item is an entry of a [Heap]. Tie orders the items that have the same key.
type Item struct {
	Key, Tie float64
	ID       int32
}

func (a *Item) before(b *Item) bool { return a.Key < b.Key || a.Key == b.Key && a.Tie < b.Tie }

// Heap is a min-heap with four children to a parent. It stands in for container/heap, whose calls
// through an interface would take most of the time of a static search. The zero value is empty.
type Heap []Item

// Push adds an item.
func (h *Heap) Push(item Item) {
	items := append(*h, item)
	i := len(items) - 1
	for i > 0 && item.before(&items[(i-1)/4]) {
		items[i] = items[(i-1)/4]
		i = (i - 1) / 4
	}
	items[i] = item
	*h = items
}

// Pop removes an item with the least key. The heap must not be empty.
func (h *Heap) Pop() Item {
	items := *h
	top := items[0]
	last := items[len(items)-1]
	items = items[:len(items)-1]
	*h = items
	i := 0
	for child := 1; child < len(items); child = 4*i + 1 {
		least := child
		for j := child + 1; j < min(child+4, len(items)); j++ {
			if items[j].before(&items[least]) {
				least = j
			}
		}
		if !items[least].before(&last) {
			break
		}
		items[i] = items[least]
		i = least
	}
	if len(items) > 0 {
		items[i] = last
	}
	return top
}
