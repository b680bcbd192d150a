module github.com/colonnade-vrp/colonnade

go 1.26
