package search

// A Queue yields the items of least priority first, and among those the oldest. Priorities are small numbers.
type Queue[T any] struct {
	buckets     [][]T
	least, size int
}

// Len returns the number of items.
func (q *Queue[T]) Len() int { return q.size }

// Push adds an item.
func (q *Queue[T]) Push(priority int, item T) {
	for len(q.buckets) <= priority {
		q.buckets = append(q.buckets, nil)
	}
	q.buckets[priority], q.least, q.size = append(q.buckets[priority], item), min(q.least, priority), q.size+1
}

// Pop takes the next item out. There must be one.
func (q *Queue[T]) Pop() (priority int, item T) {
	for len(q.buckets[q.least]) == 0 {
		q.least++
	}
	bucket := q.buckets[q.least]
	q.buckets[q.least], q.size = bucket[1:], q.size-1
	return q.least, bucket[0]
}
