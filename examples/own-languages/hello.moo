Eight times nine is H
moo moo moo moo moo moo moo moo
chew graze on moo moo moo moo moo moo moo moo moo graze back oom swallow
graze on bellow

The next letter is I
moo bellow
