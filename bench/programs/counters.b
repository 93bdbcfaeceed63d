Walks along twelve cells and back for ever and on the way moves each value aside and home again
>>+++>>+++++>>++>>+++++++>>+>>++++>>++++++>>++>>+++>>+++++>>+>>++++[<<]
+[->>[[->+<]>[-<+>]>]<<[<<]+]
