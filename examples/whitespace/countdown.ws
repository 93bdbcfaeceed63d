push_3   		
mark_loop
   
duplicate 
 print_number	
 	push_10   	 	 
print_character	
  push_1   	
subtract	  	duplicate 
 jump_if_zero_to_done
	 	
jump_to_loop
 
 
mark_done
  	
end


