// Package crc computes the checksum that guards a recipe.
package crc

// Registers returns the CRC-16/MODBUS of some registers, each high byte first.
func Registers(registers []uint16) uint16 {
	var bytes []byte
	for _, register := range registers {
		bytes = append(bytes, byte(register>>8), byte(register))
	}
	return Bytes(bytes)
}

// Bytes returns the CRC-16/MODBUS of some bytes.
func Bytes(bytes []byte) uint16 {
	sum := uint16(0xFFFF)
	for _, b := range bytes {
		sum ^= uint16(b)
		for range 8 {
			sum = sum>>1 ^ 0xA001*(sum&1)
		}
	}
	return sum
}
