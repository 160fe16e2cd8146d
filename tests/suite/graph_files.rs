//! Graphs as other tools write them.

use orthant::{Graph, read_graph};

use crate::reading_properties::mutate;

/// A triangle 1, 2, 3 with a tail to 4, and a part of a note.
const SAMPLES: &[(&str, &str)] = &[
    (
        "(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n(0, 1) (1, 0) {}\n(1, 0) (5, 5) {}",
        "3 is \"(1, 0)\"",
    ),
    (
        "(0, 0) (0, 1)\n(0, 0) (1, 0)\n(0, 1) (1, 0)\n(1, 0) (5, 5)",
        "3 is \"(1, 0)\"",
    ),
    (
        "[((0, 0), (0, 1)), ((0, 0), (1, 0)), ((0, 1), (1, 0)), ((1,0), (5, 5))]",
        "4 is \"(5, 5)\"",
    ),
    (
        "u,v\n\"(0, 0)\",\"(0, 1)\"\n\"(0, 0)\",\"(1, 0)\"\n\"(0, 1)\",\"(1, 0)\"\n\"(1, 0)\",\"(5, 5)\"",
        "heading",
    ),
    ("node1,node2\nA,B\nA,C\nB,C\nC,D", "heading"),
    (
        "Person A\tPerson B\nAnn Li\tO'Neil, J\nAnn Li\tC#\nO'Neil, J\tC#\nC#\tDi",
        "3 is \"C#\"",
    ),
    (
        "node1 node2\nnode1 node3\nnode2 node3\nnode3 node4",
        "1 is \"node1\"",
    ),
    ("u v\nu w\nv w\nw x", "1 is \"u\""),
    ("Roads,\n,\ntarget,source\nA,B\nA,C\nB,C\nC,D", "Roads"),
    (
        "```csv\nsep=;\nfrom;to;weight\n1;2;0,5\n1;3;2\n2;3;1\n3;4;1\n```",
        "weights",
    ),
    (
        ",source,target,weight\n0,1,2,5\n1,1,3,5\n2,2,3,5\n3,3,4,5",
        "1 to 4",
    ),
    (
        "   source  target\n0  1  2\n1  1  3\n2  2  3\n3  3  4",
        "numbers of the rows",
    ),
    (
        "Id,Source,Target,Type\n7,1,2,Undirected\n8,1,3,Undirected\n9,2,3,Undirected\n10,3,4,Undirected",
        "1 to 4",
    ),
    (
        "\"New York\" 'Los Angeles'\n\"New York\" Rome\n'Los Angeles' Rome\nRome Oslo",
        "1 is \"New York\"",
    ),
    (
        "0 1 {'weight': 2, 'label': 'a b'}\n0 2 {}\n1 2 {'weight': 0.5}\n2 3 {}",
        "weights",
    ),
    ("1 2 0.5\n1 3 -2\n2 3 1e3\n3 4 1", "weights"),
    (
        "4 4\n1 2 1\n1 3 1\n2 3 -1\n3 4 1",
        "numbers of vertices and edges",
    ),
    ("1.000e+00 2.000e+00\n1.0 3.0\n2 3\n3 4", "1 to 4"),
    (
        "EdgeDataView([(0, 1, {'w': 2}), (0, 2, {}), (1, 2, {}), (2, 3, {})])",
        "from 0",
    ),
    (
        "edges = [('a', 'b'), ('a', 'c'),\n  ('b', 'c'), ('c', 'd')]",
        "4 is \"d\"",
    ),
    ("{1 <-> 2, 1 <-> 3, 2 <-> 3, 3 <-> 4}", "1 to 4"),
    ("{{1, 2}, {1, 3}, {2, 3}, {3, 4}}", "1 to 4"),
    ("[[1 2]\n [1 3]\n [2 3]\n [3 4]]", "1 to 4"),
    ("[1 2; 1 3; 2 3; 3 4]", "1 to 4"),
    ("(1, 2)\n(1, 3)\n(2, 3)\n(3, 4)", "1 to 4"),
    (",0,1\n0,1,2\n1,1,3\n2,2,3\n3,3,4", "heading"),
    ("0,1\na,b\na,c\nb,c\nc,d", "heading"),
    ("0,1\n0,2\n1,2\n2,3", "was read as an edge"),
    (
        "| from | to |\n|---|--:|\n| a | b |\n| a | c |\n| b | c |\n| c | d |",
        "heading",
    ),
    ("a-b, a-c, b-c, c-d", "4 is \"d\""),
    ("p q 1\np r 1\nq r 1\nr s 1", "1 is \"p\""),
    ("oak elm\noak Oak\nelm Oak\nOak yew", "spelled differently"),
    // The bits for 12, 13, 23, 14, 24 and 34 are 111001, which is 57, and 57 + 63 is x.
    ("Cx", "graph6"),
    (">>graph6<<Cx\n", "graph6"),
];

const REFUSALS: &[(&str, &str)] = &[
    (
        "source,target\n#DIV/0!,2\n2,3",
        "line 2, column 1: \"#DIV/0!\" is a missing value",
    ),
    ("1 2\n2 #N/A", "#N/A"),
    ("source,target\na,b\nb,NaN", "missing value"),
    ("source,target\na,b\n,c", "missing value"),
    ("source,target", "no edges"),
    ("Actor,Film\nAnn,Up\nBob,Up", "a heading or an edge"),
    (
        "year,left side,right side\n2020,1,2\n2021,2,3",
        "which columns",
    ),
    ("(1, 2) (2, 3)\n(3, 4) (4, 1)", "vertices or edges"),
    ("0 1 2\n1 2\n2", "not an edge"),
    ("4 5\n2 3\n1 3\n1 2 4\n3", "not an edge"),
    ("New York Rome {}\nRome Oslo {}", "quotation marks"),
    ("1 2 1\n1 3 0\n2 3 1\n3 4 1", "may mean no edge"),
    ("0 2 3\n2 0 1\n3 1 0", "adjacency matrix"),
    (
        "(0, 0) (0, 1) (1, 0)\n(0, 1) (1, 1)\n(1, 0) (1, 1)\n(1, 1)",
        "its neighbours",
    ),
    ("# 0\n1 4\n2 5\n# 1\n2 6", "LGL"),
    ("Cx\nC~", "a second graph"),
    (">>graph6<<Dh", "cut off"),
    (":Cda", "sparse6"),
    (
        "<?xml version='1.0'?>\n<graphml><graph/></graphml>",
        "GraphML",
    ),
    (
        "Creator \"igraph\"\nVersion 1\ngraph\n[\n  node\n  [\n id 0\n ]\n]",
        "GML",
    ),
    ("graph G {\n a -- b;\n}", "DOT"),
    ("*Vertices 2\n*Edges\n1 2", "Pajek"),
    (
        "{\"directed\": false, \"nodes\": [{\"id\": 0}], \"edges\": []}",
        "a graph in JSON",
    ),
];

fn with_tail() -> Graph {
    Graph::from_fn(4, |i, j| i < 3 || j == 2)
}

#[test]
fn reads_what_tools_write() {
    let fault = |&(text, note): &(&str, &str)| match read_graph(text) {
        Ok(reading) if reading.graph == with_tail() && reading.notes.concat().contains(note) => {
            None
        }
        other => Some(format!("{text:?}: {other:?}")),
    };
    let faults: Vec<_> = SAMPLES.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn refuses_with_the_cause() {
    let fault = |&(text, cause): &(&str, &str)| match read_graph(text) {
        Err(error) if error.to_string().contains(cause) => None,
        other => Some(format!("{text:?}: {other:?}")),
    };
    let faults: Vec<_> = REFUSALS.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn gaps_in_the_numbers_are_noted() {
    let reading = read_graph("2 4\n4 7").unwrap();
    assert_eq!(reading.graph.order(), 7);
    assert!(reading.notes[1].contains("isolated") && reading.notes[1].contains("4 of the 7"));
}

#[test]
fn a_stray_byte_does_not_split_a_name() {
    let reading = read_graph(b"Zo\xc3\xab Ann\nZo\xeb Bob\nZo\xc3\xab Cy").unwrap();
    assert_eq!(reading.graph, Graph::from_fn(4, |_, j| j == 0));
}

#[test]
fn three_weighted_edges_are_no_matrix() {
    assert_eq!(
        read_graph("0 1 2\n0 2 2\n1 2 2").unwrap().graph,
        Graph::from_fn(3, |_, _| true)
    );
}

#[test]
fn reads_binary_dimacs_past_its_first_byte_of_columns() {
    // Each vertex is joined to the one before it, and rows 9 and 10 take two bytes.
    let file = b"20\nc path\np edge 10 9\n\n\x00\x80\x40\x20\x10\x08\x04\x02\x01\x00\x00\x80";
    assert_eq!(
        read_graph(file).unwrap().graph,
        Graph::from_fn(10, |i, j| i == j + 1)
    );
    assert!(
        read_graph(&file[..file.len() - 1])
            .unwrap_err()
            .cause()
            .contains("cut off")
    );
}

#[test]
fn damaged_text_never_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    let texts: Vec<_> = SAMPLES
        .iter()
        .chain(REFUSALS)
        .map(|sample| sample.0.as_bytes())
        .collect();
    for _ in 0..10_000 {
        let mut bytes = texts[random.usize(..texts.len())].to_vec();
        mutate(&mut bytes, texts[random.usize(..texts.len())], &mut random);
        let reading = std::panic::catch_unwind(|| read_graph(&bytes));
        let reading = reading.unwrap_or_else(|_| panic!("{:?}", String::from_utf8_lossy(&bytes)));
        assert!(reading.ok().is_none_or(|reading| reading.graph.order() > 0));
    }
}
