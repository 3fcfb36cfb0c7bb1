"""The editor features, through the real server."""

from tests.support.dfr import CONTROLLER, MAIN, MODEL, clause, conjunction, controller, model_file, write_project

pytest_plugins = ["tests.support.lsp"]
PERSON_FILE = f"{MAIN}/model/Person.java"


def searching(*clauses):
    return controller(f"{conjunction(*clauses)} Specification<Person>")


def test_a_java_file(editor):
    write_project(editor.folder)
    assert editor.open(CONTROLLER, searching(clause("nmae"))) == [("error[unknown-property]", "nmae")]
    assert searching(clause("name")) in editor.actions(CONTROLLER, searching(clause("nm$0ae"))).values()
    assert editor.complete(CONTROLLER, searching(clause("home.$0"))) == ["city"]
    hover = editor.hover(CONTROLLER, searching(clause("employer.name").replace("@F", "@F$0")))
    assert "INNER JOIN" in hover
    assert "Request parameters" in hover
    location = editor.definition(CONTROLLER, searching(clause("ag$0e")))
    assert (location.uri, location.range.start.line, location.range.start.character) == (editor.uri(PERSON_FILE), 7, 16)


def test_java_is_left_to_its_own_formatter(editor):
    text = searching(clause("name").replace(" = ", "="))
    assert editor.format(CONTROLLER, text) == text
    assert editor.actions(CONTROLLER, text.replace("@Filter", "@Fil$0ter"))["Format the filter"] == searching(
        clause("name")
    )


def test_an_unsaved_entity_takes_effect(editor):
    write_project(editor.folder)
    assert editor.open(CONTROLLER, searching(clause("age"))) == []
    editor.open(PERSON_FILE, model_file(MODEL["Person"].replace("int age", "int years")))
    assert editor.open(CONTROLLER, searching(clause("age")) + "\n") == [("error[unknown-property]", "age")]
    editor.close(PERSON_FILE)
    assert editor.open(CONTROLLER, searching(clause("age"))) == []


def test_a_tree_file(editor):
    tree = "conditional-statement:\n  logic-type: {}\n  clauses: [A, B]\n".format
    assert editor.open("a.dfr.yaml", tree("XOR")) == [("error[invalid-type]", "XOR")]
    assert editor.complete("a.dfr.yaml", tree("$0")) == ["CONJUNCTION", "DISJUNCTION"]
    assert "A or B" in editor.hover("a.dfr.yaml", tree("DIS$0JUNCTION"))
    assert editor.format("a.dfr.yaml", tree("  DISJUNCTION").replace("\n ", "\n   ")) == tree("DISJUNCTION")
