//! What the stages' unit tests share: the generated parser of JSON, and its tables.

pub(crate) mod json {
    include!("../../grammars/goldens/modules/json.rs");

    pub(crate) fn tables() -> &'static crate::tables::Tables {
        &tables::TABLES
    }
}
