// Writes the descriptors of OpenConfig's gNMI Go package to standard output, as a FileDescriptorSet.
package main

import (
	"log"
	"os"

	"github.com/openconfig/gnmi/proto/gnmi"
	"github.com/openconfig/gnmi/proto/gnmi_ext"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/types/descriptorpb"
)

func main() {
	set, err := proto.Marshal(&descriptorpb.FileDescriptorSet{File: []*descriptorpb.FileDescriptorProto{
		protodesc.ToFileDescriptorProto((&gnmi.Path{}).ProtoReflect().Descriptor().ParentFile()),
		protodesc.ToFileDescriptorProto((&gnmi_ext.Extension{}).ProtoReflect().Descriptor().ParentFile()),
	}})
	if err != nil {
		log.Fatal(err)
	}
	os.Stdout.Write(set)
}
