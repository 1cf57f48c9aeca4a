"""The syntax of Markdown beyond CommonMark: pandoc's, Quarto's, GitHub's and Obsidian's, and the HTML in them."""
