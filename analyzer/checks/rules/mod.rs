//! One file for each rule, with its explanation, its default level and its check.

mod ambiguous_link;
mod broken_file_link;
mod broken_fragment;
mod broken_link;
mod external_type;
mod hidden_link;
mod hidden_type;
mod leaked_private_type;
mod orphan_example;
mod private_link;
mod undocumented_accessible;
mod unnameable_type;
mod unused_allowed_type;

pub use external_type::want_external_names;

pub static RULES: [&super::Rule; 14] = [
    &broken_link::RULE,
    &ambiguous_link::RULE,
    &broken_fragment::RULE,
    &broken_file_link::RULE,
    &private_link::RULE,
    &hidden_link::RULE,
    &unnameable_type::RULE,
    &leaked_private_type::RULE,
    &hidden_type::RULE,
    &undocumented_accessible::RULE,
    &external_type::RULE,
    &unused_allowed_type::RULE,
    &orphan_example::RULE,
    &super::baseline::RULE,
];
