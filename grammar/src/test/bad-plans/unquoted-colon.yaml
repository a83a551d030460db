assume:
  a: forall z in Z: D(z) <= z
