"""A beam whose section warps and slips, but has one deflection.

The stress over the section is a sum of a few fixed shapes, or modes, j = 0, 1, ... Mode 0 is that
of plane sections. The others have no resultant, and die away from where they are caused at the rate
a_j. With the moment m_j and the rotation t_j of each mode, and the shear force V:

    EI t_j' = -m_j - h_j e,    m_j' = r_j V - a_j^2 EI t_j,    EI w' = u V + sum of r_j EI t_j.

Here r_j is the mode's share of V, u is the shear flexibility that no mode holds, times EI, and e is
the strain that heat would cause. Mode 0 has a = 0 and r = 1, so m_0 is the bending moment, and with
it alone this is Timoshenko's beam. Any other mode obeys the equation of Newmark, Siess and Viest
(Tests and analysis of composite beams with incomplete interaction, 1951).

Within these kernels lengths are in spans, and all else is scaled to a force: EI w / L^3,
EI t / L^2, m / L and q L.
"""
