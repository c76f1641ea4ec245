//! `--result` files as databases and spreadsheets save them.

use crate::support::Folder;

const SPEC: &str = "strategy = 'bar'\ncategory_variables = ['k']\naggregation = 'sum:v'\n\
                    fields = { k.type = 'text', v.type = 'float' }";

#[test]
fn results_are_read_as_they_are_saved() {
    let folder = Folder::new();
    for (rows, warning) in [
        (&b"k\tsum_v\nCr\xc3\xa8me\t1.5\n"[..], ""),
        (b"\xef\xbb\xbfk;sum_v\r\nCr\xc3\xa8me;1.5\r\n", ""),
        (b"k, sum_v\nCr\xc3\xa8me, 1.5\n", ""),
        (b"{\"k\": \"Cr\xc3\xa8me\", \"sum_v\": 1.5, \"x\": NaN}\n", ""),
        (b"k,sum_v\nCr\xe8me,1.5\n", "windows-1252"),
    ] {
        let run =
            folder.write("s.toml", SPEC).write("r.txt", rows).run("render s.toml --result r.txt -o - --format csv");
        assert!(run.text().contains("Crème,1.5"), "{}", run.stderr);
        assert!(run.stderr.contains(warning) && run.stderr.is_empty() == warning.is_empty(), "{}", run.stderr);
    }
}
