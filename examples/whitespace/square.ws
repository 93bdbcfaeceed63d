push_63   						
print_character	
  push_10   	 	 
print_character	
  push_0    
read_number	
		push_0    
retrieve			duplicate 
 multiply	  
print_number	
 	push_10   	 	 
print_character	
  end


