assume:
  a: D(1) >= D(0)
	b: D(0) == 0
