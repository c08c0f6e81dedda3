\\ Saturation. PARI's own is quick, but it sifts with a few primes l, and may loop until its stack is
\\ full if they all tell it nothing. That happens where E[p] is reducible. Ours takes more primes.

saturate(a, points, bound) = ellsaturation(ellinit(a), points, bound);

\\ The images of some points in E(F_l)/p, which must not be 0, as the columns of a matrix.
images_mod(E, points, p, l) = {
  my(e = ellinit(E, l), [N, d, G] = ellgroup(e, , 1));
  my(R = [if(denominator(P[1]) % l, P * Mod(1, l), [0]) | P <- points]);
  if(#d == 1 || d[2] % p,
    my(T = ellmul(e, G[1], d[1] / p));
    return(Mat([elllog(e, ellmul(e, P, d[1] / p), T, p) | P <- R])));
  my(pairing = (P, Q) -> ellweilpairing(e, P, Q, d[1])^(d[2] / p), z = pairing(G[1], G[2]));
  matrix(2, #R, i, j, znlog(pairing(R[j], G[i]), z, p));
}

\\ Points that span, with the torsion, a group p times as large, or [] if there are none. The search
\\ ends, since a point that is divisible by p modulo almost every prime is so over Q.
enlarged(E, points, p) = {
  my([n, d, G] = elltors(E), all = concat(points, [G[i] | i <- [1..#d], d[i] % p == 0]));
  my(K = matid(#all) * Mod(1, p), tried = 0, R);
  forprime(l = 5, oo, if(E.disc % l && ellcard(E, l) % p == 0,
    K *= matker(images_mod(E, all, p, l) * K);
    if(!#K, return([]));
    if(tried++ % 30 == 0,
      my(i = select(c -> c != 0, K[, 1], 1)[1], c = centerlift(K[, 1] / K[i, 1]));
      my(Q = fold((P, Q) -> elladd(E, P, Q), [ellmul(E, all[j], c[j]) | j <- [1..#all]]));
      if(ellisdivisible(E, Q, p, &R), points[i] = R; return(points)))));
}

saturate_surely(a, points, bound) = {
  my(E = ellinit(a), more);
  forprime(p = 2, bound, while(#(more = enlarged(E, points, p)), points = more));
  points;
}
