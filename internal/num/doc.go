// Package num holds the arithmetic that the counters share: binomial
// coefficients; residues, from which a [CRT] recovers integers and polynomials; and
// floats with a wide exponent, with their intervals and elementary functions.
package num
