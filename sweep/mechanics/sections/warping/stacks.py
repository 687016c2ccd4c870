"""The modes of stacks."""

from collections.abc import Sequence

import numpy as np

from sweep.mechanics.sections.strips import Floats, Indices
from sweep.mechanics.sections.warping.modes import Modes, Picked, Profile, runs
from sweep.study.sections import GAP, JOINT_CREEP, SLIP_MODULUS, SPACING, Sections
from sweep_kernels.sections import codes
from sweep_kernels.warping import stacks as st

FEWEST_MODES, MOST_MODES = 4, 40
_HEIGHTS = np.linspace(0, 1, st.CUTS)


def mode_counts(sections: Sections) -> Indices:
    """For each stack: the plane mode, one for each joint or layer that could part stiff layers,
    one for the layers' own shear, and those of insulation."""
    slipping = sections.count_layers(~np.isnan(sections.joints[:, SLIP_MODULUS]))
    counts = np.clip(2 + slipping + sections.layer_count // 2, FEWEST_MODES, MOST_MODES)
    return counts + st.HEAT_SHAPES * sections.any_layer(sections.insulating)


def _for_kernel(picked: Picked, levels: Sequence[float], slip_factor: float) -> Floats:
    """By [section, level, layer], the columns that the kernel takes."""
    rows, sections = picked.rows(), picked.sections
    layers, joints = sections.layers[rows][:, None], sections.joints[rows][:, None]
    table = np.empty((len(picked), len(levels), rows.shape[1], st.HEAD_HEAT + 1))
    table[..., : st.E], table[..., st.E : st.GAP] = (
        layers[..., : codes.LAYER_E],
        picked.moduli(levels),
    )
    table[..., st.GAP] = np.nan_to_num(joints[..., GAP])
    crept = 1 + np.array(levels)[:, None] * np.nan_to_num(joints[..., JOINT_CREEP])
    with np.errstate(all="ignore"):
        slips = crept * joints[..., SPACING] / (slip_factor * joints[..., SLIP_MODULUS])
        falls = layers[..., codes.THICKNESS] * sections.insulating[rows][:, None]
        falls /= falls.sum(axis=-1, keepdims=True)
    table[..., st.SLIP] = np.where(np.isnan(slips), 0.0, slips)
    table[..., st.HEAD_HEAT] = 1 - falls.cumsum(axis=-1)
    table[..., st.FOOT_HEAT] = table[..., st.HEAD_HEAT] + falls
    return table


def _solved(picked: Picked, table: Floats) -> st.Found:
    """With the axes [section, level] first."""
    first = picked.sections.take(picked.places[:1])
    count, (*outer, layers, _) = 1 if picked.plane else int(mode_counts(first)[0]), table.shape
    shapes = (3, count), (2,), (layers,), (layers, st.CUTS, count), (layers, st.CUTS, count)
    found = st.Found(*(np.empty((*outer, *shape)) for shape in shapes))
    stacks, *flat = (own.reshape(-1, *own.shape[2:]) for own in (table, *found))
    st.fill_stack_modes(stacks, bool(first.insulating.any()), st.Found(*flat))
    return found


def stack_modes(picked: Picked, levels: Sequence[float], slip_factor: float) -> Modes:
    """For stacks that have as many modes as each other."""
    table = _for_kernel(picked, levels, slip_factor)
    found, (count, _, layers, _) = _solved(picked, table), table.shape
    foot, head = table[..., st.FOOT, None], table[..., st.HEAD, None]
    widths = foot * (1 - _HEIGHTS) + head * _HEIGHTS
    spacings = np.nan_to_num(picked.sections.joints[picked.rows(), SPACING])
    jointed = spacings.any(axis=0)
    sets = (
        np.broadcast_to(np.eye(1, found.modes.shape[-1]), found.flows[:, :, 0, :1].shape),
        found.stresses[:, :, :, [0, -1]],
        found.flows / np.where(widths > 0, widths, np.inf)[..., None],
        (found.flows[:, :, :, 0] * spacings[:, None, :, None])[:, :, jointed],
    )
    flat = [own.reshape(count, len(levels), own[0, 0, ..., 0].size, own.shape[-1]) for own in sets]
    gauges = np.ascontiguousarray(np.concatenate(flat, axis=2).swapaxes(1, 2))
    *each, connectors = runs(1, [2] * layers + [st.CUTS] * layers + [int(jointed.sum())])
    return Modes(*found[:2], gauges, each[:layers], each[layers:], True, connectors)


def stack_profile(picked: Picked, levels: Sequence[float], slip_factor: float) -> Profile:
    """For one stack."""
    table = _for_kernel(picked, levels, slip_factor)
    found, layers = _solved(picked, table), table[0, 0]
    thicknesses = layers[:, st.THICKNESS, None]
    tops = (layers[:, st.THICKNESS] + layers[:, st.GAP]).cumsum()[:, None]
    heights = (tops - thicknesses * (1 - _HEIGHTS)).ravel()
    stresses = found.stresses[0].reshape(len(levels), len(heights), -1).swapaxes(0, 1)
    is_joint = ~np.isnan(picked.sections.joints[picked.rows()[0], GAP])
    slips = {
        number: found.flows[0, :, layer, 0] * found.slips[0, :, layer, None]
        for number, layer in enumerate(np.flatnonzero(is_joint).tolist(), 1)
        if layers[layer, st.SLIP] and not picked.plane
    }
    return Profile(heights, np.arange(len(layers)).repeat(st.CUTS), stresses, slips)
