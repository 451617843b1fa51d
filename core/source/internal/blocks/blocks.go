// Package blocks has a list that grows without copying, which a slice of millions of rows would do
// at a cost of several times its memory.
package blocks

import "iter"

// size keeps a short list small, and the index of a long one short.
const size = 1 << 10

// List is empty at first.
type List[T any] struct {
	blocks []*[size]T
	len    int
}

// Len is the number of items.
func (l *List[T]) Len() int { return l.len }

// Add appends an item.
func (l *List[T]) Add(item T) {
	if l.len%size == 0 {
		l.blocks = append(l.blocks, new([size]T))
	}
	*l.At(l.len) = item
	l.len++
}

// At gives an item, which stays where it is.
func (l *List[T]) At(i int) *T { return &l.blocks[uint(i)/size][uint(i)%size] }

// All gives the items in order.
func (l *List[T]) All() iter.Seq2[int, *T] {
	return func(yield func(int, *T) bool) {
		for i := range l.len {
			if !yield(i, l.At(i)) {
				return
			}
		}
	}
}
