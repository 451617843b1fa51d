package tegp

import "math/bits"

// stream is a SplitMix64 generator. The package has its own because math/rand does not promise to
// turn bits into ranges the same way in every release.
type stream uint64

// purpose keeps draws apart, so that changing one setting leaves the rest of a network as it was.
type purpose uint64

// These numbers are part of what a seed means.
const (
	forTravelTime purpose = iota + 1
	forCosts
	forNoise
	forPenalties
)

// newStream gives the draws for one purpose on the link between two nodes.
func newStream(seed uint64, why purpose, tail, head int) stream {
	s := stream(seed)
	for _, key := range []uint64{uint64(why), uint64(tail), uint64(head)} {
		s = stream(s.next() ^ key)
	}
	return stream(s.next())
}

func (s *stream) next() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// between draws a whole number from low to high. Its bias is under 2^-32 for the ranges allowed.
func (s *stream) between(low, high int) int {
	offset, _ := bits.Mul64(s.next(), uint64(high-low)+1)
	return low + int(offset)
}

// signed draws from [-1, 1), with no rounding.
func (s *stream) signed() float64 { return float64(int64(s.next())>>11) / (1 << 52) }

// pair draws the values of c1 and c2 from low to high.
func (s *stream) pair(correlation string, low, high int) (c1, c2 float64) {
	first := s.between(low, high)
	complement := low + high - first
	var second int
	switch correlation {
	case "complement":
		second = complement
	case "negative":
		if complement > first {
			second = s.between(complement, high)
		} else {
			second = s.between(low, complement)
		}
	case "netmaker":
		third := (high - low) / 3
		cheap, dear := s.between(low, low+third), s.between(high-third, high)
		if complement > first {
			first, second = cheap, dear
		} else {
			first, second = dear, cheap
		}
	default:
		second = s.between(low, high)
	}
	return float64(first), float64(second)
}
