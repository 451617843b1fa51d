package network

import "strconv"

// names holds the ids of nodes or of links. As long as they count up from 1, none is stored.
type names struct {
	counted int              // the first so many are "1", "2" and so on
	others  []string         // the rest
	index   map[string]int32 // of the rest
	room    int              // how many there may be in all
}

func (n *names) len() int { return n.counted + len(n.others) }

func (n *names) at(i int) string {
	if i < n.counted {
		return strconv.Itoa(i + 1)
	}
	return n.others[i-n.counted]
}

func (n *names) find(id string) (int32, bool) {
	if number := count(id); number > 0 && number <= int64(n.counted) {
		return int32(number - 1), true
	}
	i, ok := n.index[id]
	return i, ok
}

// add takes an id that is new, or "" for the next number if no other id has been added.
func (n *names) add(id string) {
	if n.index == nil && (id == "" || count(id) == int64(n.counted)+1) {
		n.counted++
		return
	}
	if n.index == nil {
		room := max(n.room-n.counted, 0)
		n.others = make([]string, 0, room)
		n.index = make(map[string]int32, room)
	}
	n.index[id] = int32(n.len())
	n.others = append(n.others, id)
}

// count gives the number that is written just so, with no sign or leading zero, or else 0.
func count(id string) (number int64) {
	if len(id) > 18 || id != "" && id[0] == '0' {
		return 0
	}
	for _, digit := range []byte(id) {
		if digit < '0' || digit > '9' {
			return 0
		}
		number = 10*number + int64(digit-'0')
	}
	return number
}
