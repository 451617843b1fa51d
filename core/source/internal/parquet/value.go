package parquet

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/paretopath/paretopath/core/source/internal/scalar"
)

// writer appends a value that is not null as text, and reports whether it is a number.
type writer func(to []byte, v parquet.Value) (text []byte, numeric bool)

func writerOf(t parquet.Type) writer {
	var logical format.LogicalTypeValue
	if annotation := t.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.TimestampType:
		unit := unitOf(logical.Unit)
		return func(to []byte, v parquet.Value) ([]byte, bool) {
			perSecond := int64(time.Second / unit)
			return appendTime(to, time.Unix(whole(v)/perSecond, whole(v)%perSecond*int64(unit)), logical.IsAdjustedToUTC), false
		}
	case *format.TimeType:
		unit := unitOf(logical.Unit)
		return func(to []byte, v parquet.Value) ([]byte, bool) {
			return append(to, scalar.FormatClock(time.Duration(whole(v))*unit)...), false
		}
	case *format.DateType:
		return func(to []byte, v parquet.Value) ([]byte, bool) {
			return time.Unix(whole(v)*86400, 0).UTC().AppendFormat(to, time.DateOnly), false
		}
	case *format.DecimalType:
		return func(to []byte, v parquet.Value) ([]byte, bool) { return appendDecimal(to, v, logical.Scale), true }
	case *format.UUIDType:
		return func(to []byte, v parquet.Value) ([]byte, bool) {
			id := v.ByteArray()
			if len(id) != 16 {
				return hex.AppendEncode(to, id), false
			}
			return fmt.Appendf(to, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:]), false
		}
	case *format.IntType:
		if !logical.IsSigned {
			return writeUnsigned
		}
	}
	return writePlain
}

func unitOf(unit format.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	}
	return time.Nanosecond
}

func whole(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func writeUnsigned(to []byte, v parquet.Value) ([]byte, bool) {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(to, uint64(v.Uint32()), 10), true
	}
	return strconv.AppendUint(to, v.Uint64(), 10), true
}

func writePlain(to []byte, v parquet.Value) ([]byte, bool) {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(to, v.Boolean()), false
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(to, whole(v), 10), true
	case parquet.Float:
		return appendFloat(to, float64(v.Float()), 32), true
	case parquet.Double:
		return appendFloat(to, v.Double(), 64), true
	case parquet.Int96: // Spark's timestamp: nanoseconds, and a Julian day in UTC
		const unixEpoch = 2_440_588
		parts := v.Int96()
		return appendTime(to, time.Unix((int64(parts[2])-unixEpoch)*86400, int64(parts[1])<<32|int64(parts[0])), true), false
	}
	return append(to, v.ByteArray()...), false
}

// appendFloat leaves out NaN, with which data frames mark a missing value.
func appendFloat(to []byte, value float64, bits int) []byte {
	if math.IsNaN(value) {
		return to
	}
	return scalar.AppendFloat(to, value, bits)
}

func appendTime(to []byte, at time.Time, zoned bool) []byte {
	to = at.UTC().AppendFormat(to, "2006-01-02T15:04:05.999999999")
	if zoned {
		to = append(to, 'Z')
	}
	return to
}

func appendDecimal(to []byte, v parquet.Value, scale int32) []byte {
	digits := new(big.Int)
	if kind := v.Kind(); kind == parquet.Int32 || kind == parquet.Int64 {
		digits.SetInt64(whole(v))
	} else if bytes := v.ByteArray(); len(bytes) > 0 && len(bytes) <= 64 { // in two's complement
		digits.SetBytes(bytes)
		if bytes[0] >= 0x80 {
			digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
		}
	} else {
		return to
	}
	if scale == 0 {
		return digits.Append(to, 10)
	}
	value, _ := strconv.ParseFloat(fmt.Sprintf("%ve%d", digits, -int64(scale)), 64) // out of range gives Inf, which is no number
	return scalar.AppendFloat(to, value, 64)
}
