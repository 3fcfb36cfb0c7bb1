from filter_lsp.schema.reader import bundled_schema

SIZES = {"gemma/datasets": 152, "gemma/platforms": 130, "gemma/resultSets": 36}


def test_all_318_properties_are_there():
    assert {name: len(bundled_schema(name).properties) for name in SIZES} == SIZES


def test_an_alias_and_a_replacement_name_a_property_of_the_same_type():
    for schema in map(bundled_schema, SIZES):
        for property in schema.properties.values():
            other = property.deprecated or property.column
            assert schema.get(other).type is property.type
