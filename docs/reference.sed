# Doxygen reads each header through this.

# M6X09_API says nothing to a reader.
s/^M6X09_API //

# Doxygen lists the groups that have an enum before the others. A hidden one in every group keeps
# them in the header's order.
/^\/\*\* @name/ {
    :whole
    /\*\//! {
        N
        b whole
    }
    s,$, /** @private */ enum {};,
}
